"""What are my numbers, and does the model fit them?"""
