"""The stems method: STLearn, recognition and generalisation."""
