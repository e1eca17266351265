"""The dense chain: any function of the number of ones, with steps of every size."""
