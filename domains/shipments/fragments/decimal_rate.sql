-- By way of its text, the rate is the decimal that was written, so that half a cent rounds up.
rate::varchar::decimal(20, 13)
