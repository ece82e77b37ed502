"""What the pages share. Nothing here is public API but the `queue-planner` command."""
