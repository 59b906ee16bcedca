// The DuckDB functions that SQL from a user's files may call. A function that is not listed is refused, so a new
// release of DuckDB opens no door by itself.

const words = (text: string): string[] => text.trim().split(/\s+/);
const prefixed = (prefixes: string, text: string): string[] =>
  words(prefixes).flatMap((prefix) => words(text).map((name) => `${prefix}_${name}`));

const OPERATORS = '!__postfix !~~ !~~* % & && * ** + - ->> / // <-> << <=> <@ >> @ @> ^ ^@ | || ~ ~~ ~~* ~~~';

const NUMBERS = `abs acos acosh add asin asinh atan atan2 atanh bit_count cbrt ceil ceiling cos cosh cot degrees divide
  equi_width_bins even exp factorial fdiv floor fmod gamma gcd greatest greatest_common_divisor isfinite isinf isnan lcm
  least least_common_multiple lgamma ln log log10 log2 mod multiply nextafter pi pow power radians round round_even
  roundbankers sign signbit sin sinh sqrt subtract tan tanh trunc xor`;

const TEXT = `ascii bar base64 bin bit_length char_length character_length chr concat concat_ws contains
  damerau_levenshtein decode editdist3 encode ends_with format format_bytes from_base64 from_binary from_hex hamming hash
  hex ilike_escape instr jaccard jaro_similarity jaro_winkler_similarity lcase left left_grapheme len length
  length_grapheme levenshtein like_escape lower lpad ltrim md5 md5_number md5_number_lower md5_number_upper mismatches
  nfc_normalize not_ilike_escape not_like_escape octet_length ord parse_dirname parse_dirpath parse_filename parse_path
  position prefix printf regexp_escape regexp_extract regexp_extract_all regexp_full_match regexp_matches regexp_replace
  regexp_split_to_array repeat replace reverse right right_grapheme rpad rtrim sha1 sha256 split split_part starts_with
  str_split str_split_regex string_split string_split_regex string_to_array strip_accents strlen strpos substr substring
  substring_grapheme suffix to_base to_base64 to_binary to_hex translate trim ucase unbin unhex unicode upper url_decode
  url_encode`;

const TIMES = `age century date_add date_diff date_part date_sub date_trunc datediff datepart datesub datetrunc day dayname
  dayofmonth dayofweek dayofyear days_in_month decade epoch epoch_ms epoch_ns epoch_us era hour isodow isoyear julian
  last_day make_date make_time make_timestamp make_timestamp_ms make_timestamp_ns make_timestamptz microsecond millennium
  millisecond minute month monthname nanosecond normalized_interval quarter second strftime strptime time_bucket timezone
  timezone_hour timezone_minute to_centuries to_days to_decades to_hours to_microseconds to_millennia to_milliseconds
  to_minutes to_months to_quarters to_seconds to_timestamp to_weeks to_years try_strptime week weekday weekofyear year
  yearweek`;

const NESTED = [
  ...words(`aggregate apply cardinality element_at filter flatten from_json from_json_strict generate_series grade_up json
    map range reduce row row_to_json to_json union_extract union_tag union_value`),
  ...prefixed(
    'list array',
    `aggr aggregate append apply cat concat contains cosine_distance cosine_similarity distance distinct dot_product
    extract filter grade_up has has_all has_any indexof inner_product intersect position prepend reduce resize reverse
    reverse_sort select slice sort transform unique value where zip`,
  ),
  ...prefixed('array', 'length pop_back pop_front push_back push_front to_json to_string'),
  ...prefixed(
    'list',
    `any_value avg bool_and bool_or count element first histogram last mad max median min mode pack product stddev_pop
    stddev_samp string_agg sum var_pop var_samp`,
  ),
  ...prefixed(
    'map',
    'concat contains contains_entry contains_value entries extract extract_value from_entries keys values',
  ),
  ...prefixed('struct', 'concat contains extract extract_at insert keys pack update values'),
  ...prefixed(
    'json',
    `array array_length contains exists extract extract_path extract_path_text extract_string keys merge_patch object
    pretty quote structure transform transform_strict type valid value`,
  ),
];

const OUR_MACROS = 'ratio pct local_date status_code';

/** Their result depends on their arguments alone. */
export const ROW_FUNCTIONS: ReadonlySet<string> = new Set([
  ...[OPERATORS, NUMBERS, TEXT, TIMES, OUR_MACROS, 'cast_to_type date error nullif switch typeof'].flatMap(words),
  ...NESTED,
]);

/** They read many rows, or make many. */
export const SET_FUNCTIONS: ReadonlySet<string> = new Set(
  words(`any_value approx_count_distinct approx_quantile approx_top_k arbitrary arg_max arg_max_null arg_min arg_min_null
  argmax argmin array_agg avg bit_and bit_or bit_xor bool_and bool_or corr count count_if count_star countif covar_pop
  covar_samp cume_dist dense_rank entropy favg fill first first_value fsum generate_subscripts geomean geometric_mean
  group_concat histogram histogram_exact json_group_array json_group_object kahan_sum kurtosis kurtosis_pop lag last
  last_value lead list listagg mad max max_by mean median min min_by mode nth_value ntile percent_rank product quantile
  quantile_cont quantile_disc rank rank_dense regexp_split_to_table regr_avgx regr_avgy regr_count regr_intercept regr_r2
  regr_slope regr_sxx regr_sxy regr_syy reservoir_quantile row_number sem skewness stddev stddev_pop stddev_samp
  string_agg sum sumkahan unlist unnest var_pop var_samp variance wavg weighted_avg`),
);

/** The clock, and chance. Those that SQL lets one write without brackets look like columns in the tree. */
export const CHANGING_FUNCTIONS: ReadonlySet<string> = new Set(
  words(`ago current_date current_localtime current_localtimestamp current_time current_timestamp gen_random_uuid
  get_current_time get_current_timestamp localtime localtimestamp now random today transaction_timestamp uuid uuidv4 uuidv7`),
);

/** They make rows from their arguments alone. */
export const TABLE_FUNCTIONS: ReadonlySet<string> = new Set(words('generate_series json_each json_tree range unnest'));
