"""The paper's simulation study, as ``sigjeff simulate`` runs it."""
