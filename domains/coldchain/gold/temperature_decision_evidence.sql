/*
description: >-
  Each state that a subject's readings, windows and limits have been in since a decision on it came in. The row with
  the lowest key is what the decision saw. No row leaves, so a rebuild or a withdrawal keeps that.
kind: dimension
grain: [decision_hash, evidence_hash]
surrogate: evidence_sk
keepsMembers: true
columns:
  decision_hash: The MD5 of the subject, the time, the decision and who made it
  evidence_hash: The MD5 of the subject's readings, windows and limits; null while there is no such subject
*/
with {{ evidence }}

select subject_id, decision_hash, evidence_hash from decisions
