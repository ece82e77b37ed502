"""How does this line behave?"""
