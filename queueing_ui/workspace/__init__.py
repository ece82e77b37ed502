"""All inputs together: saving, links and examples."""
