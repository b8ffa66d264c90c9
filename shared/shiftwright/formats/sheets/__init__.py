"""From a CSV file or a workbook to rows of cells, with no regard to what they mean."""
