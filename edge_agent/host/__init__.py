"""The computer around the agent: its boot files, accounts and service, and what is wrong there."""
