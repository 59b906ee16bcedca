to_microseconds(({{ settings.coldchain.holdMinutes }} * 60e6)::bigint)
