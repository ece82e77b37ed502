"""What is coming, and how sure is that?"""
