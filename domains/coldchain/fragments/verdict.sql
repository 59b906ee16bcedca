fault[1] as _reject_reason, fault[2] as _reject_detail
