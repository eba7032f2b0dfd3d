#!/usr/bin/env bash
# columns.sh BINARY: problem files with other people's headers, numbers and variables.
oscquad=$1
# shellcheck source=tests/support/shell.sh
source "$(dirname "$0")/support/shell.sh"

# integrates STATUS LINE...: the lines are a problem file.
integrates() {
    printf '%s\n' "${@:2}" >problems.csv
    exits "$1" "$oscquad" integrate --problems problems.csv --format csv
}

# No column is dropped in silence, and none is named twice.
integrates 0 name,f,phase,w,from,to,note, a,1,liquid,1,0,1,,7 b,1,x-ray,2,0,1,x^2, c,1,2,2,0,1,, d,1,x,2,0,1,,
has err "'phase' (if it is the phase, call it g), 'note', number 8, which has no header" && lines err 1
has out a,1,0.8414709848
# A part of the integral under another name is no label.
for part in phase:x^2 Phi:k*x phase:-x 'theta:cos(t)' kernel:cos kernel:J0 'kernel:besselj(0;w*x)' weight:cauchy \
    'weight:exp(-x)' 'kernel:exp(-i*w*x)' 'kernel:exp(i*w*x^2)' phase:2x phase:x² \
    kernel:besselj0 poles:0.5 logs:pi/4 logs:0 powers:0:-0.5; do
    integrates 2 "name,f,w,from,to,${part%%:*}" "a,1,1,0,1,${part#*:}" b,1,1,0,1,
    has err "line 2 (a): '${part#*:}' under '${part%%:*}'" && has out ,invalid, && has out b,1,0.8414709848
done
integrates 2 integrand,w,from,to,kernel 'exp(-x),1,0,1,cos' && has err "under 'kernel'"
integrates 2 integrand,w,from,to,weight 'cos(w*x),1,0,1,1/sqrt(x)' && has err "under 'weight'"
integrates 0 f,w,from,to,kernel '1,1,0,1,exp(i * w * x)' 1,2,0,1,real
integrates 2 integrand,from,to,e '1/(1+e*cos(x)),0,1,0.5' && has err "under 'e'"
integrates 0 integrand,w,from,to,kernel,phase 'cos(w*x^2),1,0,1,cos,x^2'
integrates 0 f,g,w,from,to,log,kernel,phase,weight,alpha 1,x^2,1,0,1,0,exp,x^2,log,-0.5 1,x,1,0,1,,linux,A,70,
integrates 0 name,f,w,from,to,, a,1,1,0,1,, && lines err 0
integrates 0 f,integrand,w,from,to 1,x,1,0,1 && has err "its integrand ignored"

# Other names stand in for ours, but only where ours are absent.
sine_1500=-0.0006626013046 # sin(1500) / 1500
integrates 0 f,Omega,Lower,Upper 1,1.5D+03,0,1 && has out "1500,$sine_1500" && lines err 0
integrates 0 'integrand;omega;a;b' 'cos(omega*x);1,500d3;0;1' && has out "1500,$sine_1500" && lines err 0
integrates 0 f,w,omega,a,b,from,to 1,1500,7,8,9,0,1 && has out "1500,$sine_1500" && has err "'omega' (if it is the frequency"
integrates 0 integrand,omega,from,to x,high,0,1 x,7,0,1 && has out "row 1,0,0.5," && has out "row 2,0,0.5,"
exits 0 "$oscquad" reference '1.D-1*x' --from 0 --to 2d0 && has out 2.0000000000000000000000000000000000000000
exits 2 "$oscquad" integrate 'x^(2d-1)' --from 0 --to 1 && has err "two meanings"
exits 2 "$oscquad" integrate 'x^(2.5d-1)' --let d=3 --from 0 --to 1 && has err "two meanings"
exits 0 "$oscquad" integrate 'cos(omega*t)' --w 15D+2 --from 0 --to 1 && has out $sine_1500
exits 0 "$oscquad" integrate '2*omega' --from 0 --to 1 && has out "value        1 "
integrates 2 integrand,omega,from,to 'x,"1,500",0,1' 'cos(w*x),"1,500",0,1'
has out "row 1,0,0.5," && has err "(row 2): w: '1,500' is ambiguous"

log_2=0.693147180559945
integrates 0 'integrand,from,to,Principal Value' 1/x,-1,2,Y 1/x,-1,2,x 1/x,1,2,N
[[ $(grep -c $log_2 out) == 3 ]] || fail "a yes or no was misread"
integrates 0 'integrand,from,to,Principal Value' 1/x,1,2,0.693 && has out $log_2 && has err "'Principal Value'"
integrates 2 integrand,from,to,principal_value 1/x,1,2,0.693 && has err "yes or empty"

# The variable may be w, and a parameter x.
exits 0 "$oscquad" integrate 'exp(-w)*cos(w*t)' --variable w --let t=2 --from 0 --to inf --format csv
awk -F, 'NR == 2 { exit ($3 - 0.2) ^ 2 > 1e-20 }' out || fail "the variable w"
exits 0 "$oscquad" integrate 'cos(x*sin(t))/pi' --variable t --let x=1 --from 0 --to pi && has out 0.76519768655
exits 0 "$oscquad" integrate --f 1 --g w --w 1500 --variable w --from 0 --to 1 && has out $sine_1500
exits 2 "$oscquad" integrate 'cos(x*sin(t))' --let x=1 --from 0 --to pi && has err --variable
exits 2 "$oscquad" integrate t --variable t --let t=1 --from 0 --to 1 && has err "this is the variable"
exits 2 "$oscquad" integrate x --variable 2x --from 0 --to 1 && has err "one name"

# reads VALUE INTEGRAND FLAG..., from 0; and refuses CAUSE INTEGRAND [FLAG...], from 0 to 1.
reads() { exits 0 "$oscquad" integrate "$2" --from 0 "${@:3}" && has out "value        $1"; }
refuses() { exits 2 "$oscquad" integrate "$2" --from 0 --to 1 "${@:3}" && has err "$1"; }

# E is Euler's number beside a variable, and otherwise an energy.
reads 0.886226925452 'sqrt(E)*exp(-E)' --to inf
reads 1.570796326794 '1/(1+E^2)' --to inf
reads 0.5 'E^(-2*t)' --to inf
reads 1.359140914229 'E*x' --to 1
refuses "unknown name 'T'" 'exp(-E/T)'
refuses "two meanings" 'sqrt(2E+1)*E'
reads 0.05 'exp(-E/kT)*2.5E-0' --let kT=2E-2 --to 2E+1
refuses "--variable e" 'sqrt(1-e^2)'
reads 0.785398163397 'sqrt(1-e^2)' --to 1 --variable e

# Case tells names apart, though one spelling of x or w may be used throughout.
refuses "w and W are different names" 'cos(w*x)/(W^2+x^2)' --w 1
refuses "w and omega are different names" 'cos(w*x)/(omega^2+x^2)' --w 1
refuses "x and X are different names" 'exp(-x/X)'
refuses "x and X are different names" 'exp(-r/X)' --let r=2*x
exits 2 "$oscquad" integrate 'cos(w*x)' --w 1 --from 0 --to W && has err "different names"
for name in J m_e m_pi; do
    refuses "unknown name '$name'" "$name*cos(x)"
done
reads 0.106292082896 'cos(w*x)/(W^2+x^2)' --w 1 --let W=2 --to inf
reads 0.850406068278 'exp(-x/X)' --let X=3 --to 1
reads 0.841470984807 'COS(W*X)' --w 1 --to 1
reads 0.841470984807 'Exp[I*w*x]' --w 1 --to 1

# What is pasted means what it does in its own language.
reads 3.141592653589 'math.tau*x' --to 1
reads 1.359140914229 'math.e*x' --let e=0.5 --to 1
refuses "unknown name 'np.euler_gamma'" '2*np.euler_gamma'
refuses spherical 'sympy.jn(0,x)'
refuses spherical 'sp.yn(0,x)'
reads 0.919730410089 'scipy.special.jn(0,x)' --to 1
for text in x.^2.^3 'x.^-(2).^3' x^2.^3 '2im^2*x' '2I^2*x'; do
    refuses "two meanings" "$text"
done
refuses "two meanings" 'x^(2j+1)' --let j=3
reads -2 '2j**2*x' --to 1

# A flag takes one point, where a file's cell takes a list.
for points in '1 -0.5' '1.  -0.5'; do
    exits 2 "$oscquad" integrate --f 1 --w 1 --from 0 --to 1 --log "$points" && has err "repeat it for each"
done
exits 0 "$oscquad" integrate --f 1 --w 0 --from 0 --to 1 --log '1 - 0.5' && has out "value        -1.69314718055"
