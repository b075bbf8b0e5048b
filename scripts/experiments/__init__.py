"""A module for each page of results that comes from a suite."""
