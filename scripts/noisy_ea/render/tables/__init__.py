"""Tables as CSV, Markdown and TeX, and traces in IOHprofiler's format."""
