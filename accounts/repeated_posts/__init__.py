"""A staff form takes effect once, however often a double click, a reload or Back sends it.

`tags` gives each form on a page a random key. `middleware` lets the first request with that key
and content through, and gives every later one the first one's reply, which `replies` keeps sealed.
"""
