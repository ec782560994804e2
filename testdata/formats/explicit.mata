@NFA-explicit
%Alphabet-auto
%Initial q0
%Final q1
q0 a q0
q0 b q1
