"""The dialogs that group machines into cells."""
