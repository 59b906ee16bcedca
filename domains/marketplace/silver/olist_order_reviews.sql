/*
description: The latest row of each review of each order.
kind: latest
grain: [review_id, order_id]
warnings:
  scores_are_stars: |
    select format('olist_order_reviews: scores outside 1 to 5 count as they stand ({:,} in all).', count(*))
    from this where review_score not between 1 and 5 having count(*) > 0
*/
select
  review_id,
  order_id,
  review_score,
  review_comment_title,
  review_comment_message,
  review_creation_date,
  review_answer_timestamp,
  {{ provenance }}
from source.olist_order_reviews
