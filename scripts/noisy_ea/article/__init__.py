"""Turn the result tables into prose: the article, and the findings of the report."""
