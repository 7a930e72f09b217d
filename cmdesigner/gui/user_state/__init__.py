"""What is kept on the user's machine from one start to the next."""
