"""What is made from what: the files that a study asks for, and the steps that make them."""
