"""The Coq sources. Spec.v and Theorems.v say what is proved."""
