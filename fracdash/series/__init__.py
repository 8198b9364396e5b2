"""From a user's table to one series. `reader` is the front door, and the steps are, in order:

    files, encoding, workbook   bytes to UTF-8 text
    layout, table               the separator and the header; cells on demand
    columns, words              which column is the time, which the value, which are labels
    dates, times, numbers       cells to days and to numbers, judged on the whole column
    rows, totals, checks        one value for each day, and what to tell the user

`series`, `transform` and `bundled` hold and shape the result, and do without pandas.
"""
