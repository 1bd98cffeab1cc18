fof(extra, axiom, $true).
