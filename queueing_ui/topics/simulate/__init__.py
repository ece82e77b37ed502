"""Does the formula hold for my case?"""
