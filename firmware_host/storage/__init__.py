"""What outlasts a command: the state, the journal, and the files that commands write."""
