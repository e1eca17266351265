"""The results in prose: the article, and the findings of the report."""
