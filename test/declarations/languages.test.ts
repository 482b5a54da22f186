import { describe, expect, it } from 'vitest'
import { showMark } from './support.js'

/** Each use is put in place of USE, and must be shown the text beside it first. */
function testUses(path, source, rows, others = {}) {
  it.each(rows)('resolves %s', async (use, expected) => {
    const shown = await showMark({ [path]: source.replace('USE', () => use), ...others })
    if (expected === undefined) expect(shown).toEqual([])
    else expect(shown.join(' + ')).toContain(expected)
    expect(shown.join()).not.toContain('inside')
  })
}

describe('Python', () => {
  const source = `import home.oven
import home.oven as baking
from typing import Optional
from . import oven
from .oven import Oven as Stove, Mode
from home import preheat
from .tools import *

LIMIT = 3

class Chef(Stove):
    def __init__(self, spare: Optional["Stove"]):
        self.spare = spare

    def LIMIT(self): inside()

    async def cook(self, all: list[Stove], mode: Mode):
        USE
`
  const HEAT = 'class Oven: … async def heat(self, degrees: int) -> None:'
  const PREHEAT = 'def preheat(minutes) -> Oven:'
  testUses(
    'src/home/chef.py',
    source,
    [
      ['self.§heat(1)', HEAT],
      ['super().§heat(1)', HEAT],
      ['self.spare.§heat(1)', HEAT],
      ['for one in all: one.§heat(1)', HEAT],
      ['made = Stove(); await made.§heat(1)', HEAT],
      ['preheat(1).§heat(1)', HEAT],
      ['home.oven.§preheat(1)', PREHEAT],
      ['baking.§preheat(1)', PREHEAT],
      ['oven.§preheat(1)', PREHEAT],
      ['§whisk()', 'def whisk():'],
      ['§Chef(None)', 'def __init__(self, spare'],
      ['print(f"{§LIMIT}")', 'LIMIT = 3'],
      ['match §mode:\n            case _: pass', 'class Mode(Enum): FAN = 1 GRILL = 2'],
      ['a = Stove(); a = other(); a.§heat(1)', undefined],
      ['[preheat(1).§heat() for preheat in b]', undefined],
      ['f(§preheat=1)', undefined],
    ],
    {
      'src/home/__init__.py': 'from . import oven\nfrom home.oven import preheat\n',
      'src/home/tools.py': 'def whisk(): inside()\n',
      'src/home/oven.py': `class Mode(Enum):\n    FAN = 1\n    GRILL = 2\n\nclass Oven:\n    """inside"""\n    async def heat(self, degrees: int) -> None:\n        # inside\n        inside()\n\ndef preheat(minutes) -> Oven:\n    inside()\n`,
    },
  )

  it('finds a package under src from the tests, and takes no sibling for a standard module', async () => {
    const files = { 'src/home/__init__.py': '', 'src/home/json.py': 'def load(): pass' }
    expect(
      await showMark({ ...files, 'tests/a.py': 'from home.json import load\n§load()' }),
    ).toEqual(['def load():'])
    expect(await showMark({ ...files, 'src/home/a.py': 'from json import load\n§load()' })).toEqual(
      [],
    )
  })
})

describe('Go', () => {
  const source = `package chef
import "example.com/home/oven"
type Chef struct {
	*oven.Oven
	spares []oven.Oven
}
func (c *Chef) Cook(mode oven.Mode) {
	USE
}
`
  const HEAT = 'func (o *Oven) Heat(degrees int) error'
  testUses(
    'app/chef/chef.go',
    source,
    [
      ['c.§Heat(1)', HEAT],
      ['for _, o := range c.spares { o.§Heat(1) }', HEAT],
      ['o, err := oven.New(); o.§Heat(1)', HEAT],
      ['o := &oven.Oven{}; go o.§Heat(1)', HEAT],
      ['oven := oven.§New()', 'func New() (*Oven, error)'],
      ['§rest(1)', 'func rest(seconds int)'],
      ['c.§wash()', 'func (c Chef) wash()'],
      ['mode.§String()', 'func (m Mode) String() string'],
      ['switch §mode {}', 'const ( Fan Mode = iota Grill )'],
      ['o, err := oven.New(); err.§Heat(1)', undefined],
      ['§helper()', undefined],
    ],
    {
      'app/go.mod': 'module example.com/home\n',
      'app/chef/rest.go':
        'package chef\nfunc rest(seconds int) { inside() }\nfunc (c Chef) wash() { inside() }\n',
      'app/chef/rest_test.go': 'package chef\nfunc helper() {}\n',
      'app/oven/heat.go': `package oven\n${HEAT} { inside() }\nfunc (m Mode) String() string { inside() }\n`,
      'app/oven/oven.go':
        'package oven\ntype Oven struct{}\ntype Mode int\nconst (\n\tFan Mode = iota\n\tGrill\n)\nfunc New() (*Oven, error) { inside() }\n',
    },
  )
})

describe('Rust', () => {
  const source = `const LIMIT: u8 = 3;
enum Mode { Fan, Grill }
struct Oven { heat: u8, mode: Mode }
fn rest(seconds: u8) { inside() }
impl Oven {
  fn open() -> Result<Self, E> { inside() }
  async fn heat(&self, degrees: u8) { inside() }
}
impl Oven {
  fn cook(&self, all: Vec<Box<Oven>>) { USE }
}
`
  const HEAT = 'impl Oven { … async fn heat(&self, degrees: u8)'
  testUses('a.rs', source, [
    ['self.§heat(1).await;', HEAT],
    ['let o = Self::open()?; o.§heat(1);', HEAT],
    ['if let Ok(o) = Oven::open() { o.§heat(1); }', HEAT],
    ['for o in &all { o.§heat(1); }', HEAT],
    ['assert!(self.§heat(1));', HEAT],
    ['self.§heat;', 'struct Oven { heat: u8'],
    ['let rest = §rest(LIMIT);', 'fn rest(seconds: u8)'],
    ['rest(§LIMIT);', 'const LIMIT: u8 = 3;'],
    ['match self.§mode { _ => {} }', 'enum Mode { Fan, Grill }'],
    ['let all = other(); all[0].§heat(1);', undefined],
    ['§heat(1);', undefined],
  ])
})

describe('Java', () => {
  const source = `enum Mode { FAN, GRILL }
class Oven {
  static final int LIMIT = 3;
  Oven(int size) { inside(); }
  Future<Void> heat(int degrees) { inside(); }
}
class Chef extends Oven {
  List<Oven> all;
  void cook(Oven oven, Mode mode) { USE }
}
`
  const HEAT = 'class Oven { … Future<Void> heat(int degrees)'
  testUses('A.java', source, [
    ['int heat = §heat(1);', HEAT],
    ['this.§heat(1);', HEAT],
    ['oven.§heat(1);', HEAT],
    ['all.get(0).§heat(1);', HEAT],
    ['var o = new Oven(1); o.§heat(1);', HEAT],
    ['new §Oven(1);', 'Oven(int size)'],
    ['f(§LIMIT);', 'static final int LIMIT = 3;'],
    ['switch (§mode) {}', 'enum Mode { FAN, GRILL }'],
    ['f(oven -> oven.§heat(1));', undefined],
  ])
})

describe('Kotlin', () => {
  const source = `const val LIMIT = 3
enum class Mode { FAN, GRILL }
open class Oven {
  suspend fun heat(degrees: Int) = inside()
}
fun Oven.clean(hard: Boolean) { inside() }
class Chef(val spare: Oven?) : Oven() {
  fun cook(mode: Mode) {
    USE
  }
}
`
  const HEAT = 'open class Oven { suspend fun heat(degrees: Int)'
  testUses('a.kt', source, [
    ['§heat(1)', HEAT],
    ['this.spare?.§heat(1)', HEAT],
    ['val o = Oven()\no.§heat(1)', HEAT],
    ['spare!!.§clean(true)', 'fun Oven.clean(hard: Boolean)'],
    ['f(§LIMIT)', 'const val LIMIT = 3'],
    ['when (§mode) { else -> 1 }', 'enum class Mode { FAN, GRILL }'],
    ['f { spare -> spare.§heat(1) }', undefined],
  ])
})

describe('C#', () => {
  const source = `namespace Home;
enum Mode { Fan, Grill }
class Oven {
  const int Limit = 3;
  public Oven Spare { get { return inside; } }
  public async Task<Oven> Heat(int degrees) => inside();
}
class Chef : Oven {
  void Cook(Oven? oven, Mode mode) { USE }
}
`
  const HEAT = 'class Oven { … public async Task<Oven> Heat(int degrees)'
  testUses('a.cs', source, [
    ['§Heat(1);', HEAT],
    ['base.§Heat(1);', HEAT],
    ['this.Spare.§Heat(1);', HEAT],
    ['oven?.§Heat(1);', HEAT],
    ['var o = await Heat(1); o.§Heat(1);', HEAT],
    ['F(§Spare);', 'public Oven Spare'],
    ['F(Oven.§Limit);', 'const int Limit = 3;'],
    ['switch (§mode) {}', 'enum Mode { Fan, Grill }'],
    ['Heat(1).§Heat(1);', undefined],
  ])
})

describe('Ruby', () => {
  const source = `LIMIT = 3
class Oven
  def self.heat(all)
    inside
  end
  def heat(degrees)
    inside
  end
end
class Chef < Oven
  attr_reader :spare
  def initialize(name)
    @spare = Oven.new
  end
  def cook
    USE
  end
end
`
  const HEAT = 'class Oven … def heat(degrees)'
  testUses('a.rb', source, [
    ['§heat 1', HEAT],
    ['self.§heat(1)', HEAT],
    ['@spare.§heat(1)', HEAT],
    ['spare.§heat(1)', HEAT],
    ['Oven.§heat(1)', 'def self.heat(all)'],
    ['§Chef.new(1)', 'def initialize(name)'],
    ['f §LIMIT', 'LIMIT = 3'],
    ['f { |spare| spare.§heat(1) }', undefined],
  ])
})

describe('PHP', () => {
  const source = `<?php
enum Mode { case Fan; case Grill; }
function rest(int $seconds) { inside(); }
class Oven {
  const LIMIT = 3;
  public function heat(int $degrees): void { inside(); }
}
$outer = new Oven();
class Chef extends Oven {
  public function __construct(private ?Oven $spare) {}
  function cook(Oven $oven, Mode $mode) { USE }
}
`
  const HEAT = 'class Oven { … public function heat(int $degrees): void'
  testUses('a.php', source, [
    ['$this->§heat(1);', HEAT],
    ['parent::§heat(1);', HEAT],
    ['$this->spare?->§heat(1);', HEAT],
    ['$o = new Oven(); $o->§heat(1);', HEAT],
    ['f(function () use ($oven) { $oven->§heat(1); });', HEAT],
    ['§rest(1);', 'function rest(int $seconds)'],
    ['f(self::§LIMIT);', 'const LIMIT = 3;'],
    ['match (§$mode) { default => 1 };', 'enum Mode { case Fan; case Grill; }'],
    ['$outer->§heat(1);', undefined],
  ])
})
