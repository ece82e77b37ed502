"""The `queue-planner` command and its subcommands."""
