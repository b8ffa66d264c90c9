"""From sheets to a document: which sheet is which table, where its header is, and what each column means."""
