"""What is kept in the relay room: tables and the book of circuits."""
