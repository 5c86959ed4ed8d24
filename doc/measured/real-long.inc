==============  ==========  ======
case            question    time
==============  ==========  ======
magic-6         all         71.2 s
strict-borda-4  all         12.9 s
condorcet-5     top three   212 s
==============  ==========  ======
