"""What would each option take, cost and give?"""
