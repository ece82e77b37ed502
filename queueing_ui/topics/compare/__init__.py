"""Which of these options is best?"""
