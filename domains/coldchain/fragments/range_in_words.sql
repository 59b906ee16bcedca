case
      when min_threshold is null then printf('up to %g °C', max_threshold)
      when max_threshold is null then printf('from %g °C', min_threshold)
      else printf('%g to %g °C', min_threshold, max_threshold)
    end
