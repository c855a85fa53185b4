"""Generate the book's code listings, tables and figures from the source."""
