// The class of accessors for a declaration, in each language.
import type { Declaration } from '../../engine/kernels/declaration.ts';
import { layoutOf, type Placed } from './layout.ts';

const VIEWS = { f64: 'Float64Array', f32: 'Float32Array', i32: 'Int32Array' };

function typeScriptField({ name, field, offset }: Placed): { member: string; setUp: string } {
  const at = `address + ${offset}`;
  if (field.kind === 'scalar') {
    if (field.type === 'usize') return { member: '', setUp: '' };
    const slot =
      field.type === 'f64'
        ? `this.doubles[(this.address + ${offset}) >> 3]`
        : `this.integers[(this.address + ${offset}) >> 2]`;
    const [type, read, written] =
      field.type === 'bool' ? ['boolean', `${slot} !== 0`, 'value ? 1 : 0'] : ['number', slot, 'value'];
    return {
      member: `get ${name}(): ${type} { return ${read}; }\n  set ${name}(value: ${type}) { ${slot} = ${written}; }`,
      setUp: field.initial === 0 ? '' : `this.${name} = ${field.initial};`,
    };
  }
  const [type, made] =
    field.kind === 'array'
      ? [`KernelArray<${VIEWS[field.type]}>`, `${at}, ${VIEWS[field.type]}, ${field.length}`]
      : field.kind === 'list'
        ? [`RecordList<${field.of.name}State>`, `${at}, ${field.of.name}State, ${field.length}`]
        : [`${field.of.name}State`, at];
  return {
    member: `declare readonly ${name}: ${type};`,
    setUp: `this.${name} = new ${type}(arena, ${made});`,
  };
}

/** `constant` is the name under which the declaration has been imported. */
export function typeScriptClass(declaration: Declaration, constant: string): string {
  const { fields, bytes } = layoutOf(declaration);
  const parts = fields.map(typeScriptField);
  const lines = (key: 'member' | 'setUp', indent: string): string =>
    parts.flatMap((part) => (part[key] ? [indent + part[key]] : [])).join('\n');
  return `export class ${declaration.name}State extends KernelRecord<'${declaration.name}'> {
  static readonly bytes = ${bytes};
  get declaration(): Declaration { return ${constant}; }
${lines('member', '  ')}
  constructor(arena: Arena, address = arena.allocate(${bytes})) {
    super(arena, address);
${lines('setUp', '    ')}
  }
}`;
}

/** `classOf` gives the class with a declaration's behaviour, or else the one generated here. */
export function assemblyClasses(declaration: Declaration, classOf: (of: Declaration) => string): string {
  const { fields, bytes } = layoutOf(declaration);
  const self = 'changetype<usize>(this)';
  const members = fields.map(({ name, field, offset }) => {
    if (field.kind === 'scalar') {
      const [read, written] = field.type === 'bool' ? ['i32', 'i32'] : [field.type, field.type];
      const value = `load<${read}>(${self}, ${offset})${field.type === 'bool' ? ' != 0' : ''}`;
      return `  @inline get ${name}(): ${field.type} { return ${value}; }
  @inline set ${name}(value: ${field.type}) { store<${written}>(${self}, value, ${offset}); }`;
    }
    const type =
      field.kind === 'array'
        ? `Numbers<${field.type}>`
        : field.kind === 'list'
          ? `${field.of.name}List`
          : classOf(field.of);
    return `  @inline get ${name}(): ${type} { return changetype<${type}>(${self} + ${offset}); }`;
  });
  const [{ name }, item] = [declaration, classOf(declaration)];
  return `@unmanaged
export class ${name}State {
  @inline static readonly BYTES: i32 = ${bytes};
${members.join('\n')}
}
@unmanaged
export class ${name}List {
  address: usize;
  length: i32;
  @inline at(index: i32): ${item} { return changetype<${item}>(this.address + <usize>index * ${bytes}); }
}`;
}
