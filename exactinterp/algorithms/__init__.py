"""The recurrences, each written once over plain sequences and `+ - * /`, and tuned kernels."""
