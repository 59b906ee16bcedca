phrases as (
  select
    *,
    {{ range_in_words }} as range_text,
    printf('readings from %g to %g °C', round(min_temperature, 2), round(max_temperature, 2)) as extremes_text,
    printf('out of its range (%s) for %.10g minutes, where %.10g are allowed', range_text, round(minutes_out, 2), allowed_minutes) as time_out_text,
    -- Rounded down, so that too little never reads as enough.
    printf('%g%% of the time', floor(10 * coverage_pct) / 10) as coverage_text
  from judged
),

explained as (
  select
    *,
    case verdict
      when 'NO_RANGE' then concat(
        'No range is known', ' for its ' || extremes_text, ': give it a logger assignment with a range or a type, or set coldchain.defaultType'
      )
      when 'FAIL' then 'It ' || concat_ws(
        ', and ',
        if(froze, printf('fell to %g °C, at or below the freeze limit of %g °C', round(min_temperature, 2), freeze_limit), null),
        if(overheated, printf('rose to %g °C, at or above the heat limit of %g °C', round(max_temperature, 2), heat_limit), null),
        if(minutes_out > 0, 'was ' || time_out_text, null)
      ) || if(froze or overheated, '', ', with ' || extremes_text)
      when 'INSUFFICIENT_DATA' then concat(
        case
          when started_at is null then 'No truck or logger has watched it yet'
          when span_micros = 0 then 'It was watched for a single instant, so no reading covers any time'
          else printf(
            'Readings cover %s, where %g%% is needed, and the longest gap is %.10g minutes',
            coverage_text, {{ settings.coldchain.minCoveragePct }}::double, round(longest_gap_minutes, 2)
          )
        end,
        if(minutes_out > 0, '; it was also ' || time_out_text, null)
      )
      else if(
        min_temperature < min_threshold or max_temperature > max_threshold,
        'It was ' || time_out_text || ', with ' || extremes_text,
        printf('It stayed in its range (%s), with %s that cover %s', range_text, extremes_text, coverage_text)
      )
    end || if(conflict_count > 0, printf('; but %d of its readings came again with a conflicting value that is out of range', conflict_count), '')
      || '.' as reason
  from phrases
)
