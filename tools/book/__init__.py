"""Draw the book's code, tables and figures from the source."""
