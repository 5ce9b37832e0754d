"""The main lexicon of Vabamorf, read into the slots of the built-in Estonian grammar."""
