description: The agreed prices by zone, for the way out and for a return.
key: [zone]
columns:
  zone: { type: text, required: value }
  forward_first: { type: money, required: value }
  forward_further: { type: money, required: value }
  return_first: { type: money, required: header }
  return_further: { type: money, required: header }
