description: Reviews. One may cover several orders, and an order may have several.
exampleFile: olist_order_reviews_dataset.csv
key: [review_id, order_id]
columns:
  review_id: { type: text, required: header }
  order_id: { type: text, required: value }
  review_score: { type: number, required: value }
  review_comment_title: text
  review_comment_message: text
  review_creation_date: instant
  review_answer_timestamp: instant
