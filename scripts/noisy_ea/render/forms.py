"""The file suffixes under which figures and tables are written."""

PICTURE_FORMS, TEX_FORMS = ("png", "pdf", "svg"), ("pgf", "tex")
FIGURE_FORMS, TABLE_FORMS = (*PICTURE_FORMS, *TEX_FORMS), ("csv", "md", "tex")
