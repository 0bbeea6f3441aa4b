format: jb-book
root: book/intro
parts:
  - caption: I. Two laws and a gap
    numbered: 1
    chapters:
      - file: book/part1/01-friction-in-a-pipe
