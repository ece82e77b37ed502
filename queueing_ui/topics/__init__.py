"""A folder a topic: its inputs, its answer and its charts. None knows of the workspace."""
