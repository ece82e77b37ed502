"""From a file to a clean table to estimates."""
