"""Reading and writing: the plant file, tables, CAD drawings and workbooks."""
