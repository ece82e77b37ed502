"""What every topic is made of: input specs, answer blocks, the chart style, numbers as text."""
