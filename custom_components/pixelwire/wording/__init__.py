"""Words for the user: errors, translated texts, and text that must stay text."""
