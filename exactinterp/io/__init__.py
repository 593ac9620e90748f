"""Tables in; text, JSON, LaTeX, code, plots and reports out."""
