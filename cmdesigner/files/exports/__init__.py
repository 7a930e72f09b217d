"""The layout for other programs: CAD drawings, workbooks and CSV."""
