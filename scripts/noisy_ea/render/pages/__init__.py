"""Reports and articles, filled in from their templates."""
