"""What an answer hangs on: the inputs that move its advice, and the question that it asks first."""
