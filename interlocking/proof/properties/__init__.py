"""The safety properties, as relays that watch a box's inputs and outputs.

They are made from the plan alone. They share no code with the routes or the rules, or one mistake would hide itself.
"""
