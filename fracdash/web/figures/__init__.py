"""Plotly figures, as plain dictionaries: a go.Figure would cost more than the run that it shows.

The browser adds the theme. A trace with no colour of its own gets the theme's ink.
"""
