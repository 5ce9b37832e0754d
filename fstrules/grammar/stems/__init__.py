"""Grammars of the stems method: stem changes, endings and exceptions."""
