"""Where is the bottleneck?"""
