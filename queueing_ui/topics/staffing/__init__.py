"""How many servers, and what is cheapest?"""
