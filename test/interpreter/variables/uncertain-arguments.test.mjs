import assert from 'node:assert/strict';
import { analyse } from '../../support/analyse.mjs';
import { allows, claimsNothingWrong } from '../../support/differential.mjs';

describe('commands with uncertain or half-typed arguments', () => {
  it('find their output behind a choice of two unknowns', () =>
    allows(
      `if(DEFINED ENV{LENS_C})
        set(N "$ENV{LENS_A}")
      else()
        set(N "$ENV{LENS_B}")
      endif()
      string(SUBSTRING \${N} 0 1 S)
      message(STATUS "\${S}" "\${1}")`,
      [{ LENS_B: 'b' }, { LENS_A: 'a', LENS_C: '1' }],
    ));

  it('give late positions their own argument, or else the caller’s', () => {
    const numbers = (prefix, count) => Array.from({ length: count }, (_, n) => `${prefix}${n}`).join(' ');
    return claimsNothingWrong(
      `function(inner)
        message(STATUS "\${ARGV5}" "\${ARGV19}" "\${ARGV20}" "\${ARGV24}" "\${ARGV30}")
      endfunction()
      function(outer)
        inner($ENV{LENS_A} ${numbers('i', 20)})
      endfunction()
      inner($ENV{LENS_A} ${numbers('i', 20)})
      outer(${numbers('o', 25)})`,
      [{}, { LENS_A: 'a' }, { LENS_A: 'a;b;c;d;e;f;g;h;i;j;k;l' }],
    );
  });

  it('loop over items that are there under one condition, and leave or skip among them', () =>
    allows(
      `set(items first)
      if(DEFINED ENV{LENS_A})
        list(APPEND items a skip b stop c)
      endif()
      set(item before)
      foreach(item \${items} last)
        if(item STREQUAL "skip")
          continue()
        elseif(item STREQUAL "stop" AND DEFINED ENV{LENS_B})
          break()
        endif()
        string(TOUPPER \${item} item)
        string(APPEND seen \${item})
      endforeach()
      message(STATUS "\${seen}" "\${item}")`,
      [{}, { LENS_A: '1' }, { LENS_A: '1', LENS_B: '1' }],
    ));

  it('loop over a list with many unknown stretches', () =>
    claimsNothingWrong(
      `set(seen)
      foreach(item $ENV{LENS_A} a $ENV{LENS_B} b $ENV{LENS_A} c $ENV{LENS_B} d)
        list(APPEND seen \${item})
        set(last \${item})
      endforeach()
      message(STATUS "\${seen}" "\${last}")`,
      [{}, { LENS_A: 'x;y', LENS_B: 'z' }],
    ));

  it('keep flags that extend a cache entry under conditions in one piece', () => {
    const extend = (flag) => `if(DEFINED ENV{${flag}})\nset(F "\${F} -${flag}")\nendif()\n`;
    const { shown } = analyse(`set(F "-g -O2" CACHE STRING "")\n${[...'abc'].map(extend).join('')}message("\${F}")`);
    assert.deepEqual(shown, [['-g -O2[ -a][ -b][ -c]']]);
  });

  it('record each skipped elseif(), though two read the same', () => {
    const { analysis } = analyse('if(1)\nelseif(A)\nendif()\n'.repeat(2));
    assert.equal(analysis.all('step').filter(({ command }) => command.name === 'elseif').length, 2);
  });

  it('take a number for a number in a file that is analysed alone', () => {
    const { shown } = analyse('set(j 0)\nwhile(j LESS 3)\nmath(EXPR j "${j} + 1")\nendwhile()\nmessage(${j})', {
      mode: 'alone',
    });
    assert.deepEqual(shown, [['3']]);
  });

  it('survive a function without a name', () => {
    assert.deepEqual(analyse('function()\nendfunction()\nmessage(after)').shown, [['after']]);
  });

  it('follow an uncalled macro only a few levels into itself', () => {
    const { analysis } = analyse('macro(m)\nset(X 1)\nm()\nendmacro()');
    assert.deepEqual(analysis.all('problem'), []);
    assert.equal(analysis.all('step').filter(({ command }) => command.name === 'set').length, 4);
  });
});
