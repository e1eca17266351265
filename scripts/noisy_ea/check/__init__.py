"""The artifact check: are the stored outputs what the code and the configuration produce?"""
