// Adjustments to sphinx-book-theme.
