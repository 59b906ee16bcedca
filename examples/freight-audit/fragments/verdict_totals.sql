count(*) as parcel_count,
sum(billed) as billed,
sum(expected) as expected,
sum(difference) as difference
