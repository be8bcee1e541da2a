"""From a query to hits, spots and ranked translations."""
