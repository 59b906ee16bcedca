import { parseField, type FieldRef, type Hierarchy, type Measure, type Visual } from './report.js';

const CHART_TYPES = { line: 'lineChart', column: 'clusteredColumnChart', bar: 'clusteredBarChart' };

interface Projection {
  field: object;
  queryRef: string;
  displayName?: string;
  active?: boolean;
}

const literal = (value: string): object => ({ expr: { Literal: { Value: value } } });
const text = (value: string): object => literal(`'${value.replaceAll("'", "''")}'`);
const entity = (table: string): object => ({ SourceRef: { Entity: table } });
const labelOf = (column: string): string => column.charAt(0).toUpperCase() + column.slice(1).replaceAll('_', ' ');

/** Turns declared visuals into the `visual` objects of PBIR. */
export class VisualBuilder {
  constructor(private readonly measures: Measure[]) {}

  projection(field: FieldRef): Projection {
    const { table, name } = parseField(field);
    const home = table || this.measures.find((measure) => measure.name === name)!.table;
    return {
      field: { [table ? 'Column' : 'Measure']: { Expression: entity(home), Property: name } },
      queryRef: `${home}.${name}`,
      ...(table && { displayName: labelOf(name) }),
    };
  }

  heading(title: string): object {
    const paragraphs = [{ textRuns: [{ value: title, textStyle: { fontSize: '20pt', fontWeight: 'bold' } }] }];
    return { visualType: 'textbox', objects: { general: [{ properties: { paragraphs } }] } };
  }

  slicer(field: FieldRef): object {
    return { ...this.showing('slicer', [field]), objects: { data: [{ properties: { mode: text('Dropdown') } }] } };
  }

  /** One visual for a row of figures, and so one query. At its default size a figure would be clipped. */
  cards(fields: FieldRef[], points = 20): object {
    return {
      visualType: 'cardVisual',
      query: { queryState: { Data: { projections: fields.map((field) => this.projection(field)) } } },
      objects: { value: [{ properties: { fontSize: literal(`${points}D`) }, selector: { id: 'default' } }] },
    };
  }

  visual(visual: Visual): object {
    return {
      ...(visual.kind === 'table' ? this.showing('tableEx', visual.fields, visual.descendingBy) : this.chart(visual)),
      visualContainerObjects: { title: [{ properties: { show: literal('true'), text: text(visual.title) } }] },
      drillFilterOtherVisuals: true,
    };
  }

  private showing(visualType: string, fields: FieldRef[], descendingBy?: FieldRef): object {
    const queryState = { Values: { projections: fields.map((field) => this.projection(field)) } };
    const sort = descendingBy && [{ field: this.projection(descendingBy).field, direction: 'Descending' }];
    return { visualType, query: { queryState, sortDefinition: sort && { sort } } };
  }

  private chart({ kind, axis, values }: Exclude<Visual, { kind: 'table' }>): object {
    const categories = typeof axis === 'string' ? [{ ...this.projection(axis), active: true }] : levelProjections(axis);
    const series = values.map((field) => this.projection(field));
    const sort =
      kind === 'bar'
        ? [{ field: series[0]?.field, direction: 'Descending' }]
        : categories.map(({ field }) => ({ field, direction: 'Ascending' }));
    const queryState = { Category: { projections: categories }, Y: { projections: series } };
    return { visualType: CHART_TYPES[kind], query: { queryState, sortDefinition: { sort } } };
  }
}

function levelProjections({ name, table, levels }: Hierarchy): Projection[] {
  const hierarchy = { Hierarchy: { Expression: entity(table), Hierarchy: name } };
  return levels.map((level) => ({
    field: { HierarchyLevel: { Expression: hierarchy, Level: level } },
    queryRef: `${table}.${name}.${level}`,
    active: true,
  }));
}
