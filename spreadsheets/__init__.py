"""Tables as people save them: CSV, Excel, SPSS and Stata."""
