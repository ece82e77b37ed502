"""Who is needed when, and on which shifts?"""
